import * as vscode from 'vscode';

/** The page allows only its own script and style sheet. All content is added by that script, as text nodes. */
export function inspectorPage(webview: vscode.Webview, extensionUri: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const resource = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, 'dist', name)).toString();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bit Inspector</title>
<link rel="stylesheet" href="${resource('inspector.css')}">
</head>
<body>
<main id="view"></main>
<p id="status" role="status"></p>
<script nonce="${nonce}" src="${resource('inspector.js')}"></script>
</body>
</html>`;
}
