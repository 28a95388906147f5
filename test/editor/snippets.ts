import { assert } from 'chai';
import * as vscode from 'vscode';
import { open } from './helpers';

/** The runner sends snippets in, and compiles what VS Code's engine makes of them. */
export const expansions = { requests: [], texts: [] };

describe("VS Code's snippet engine", () => {
  it('expands every idiom', async () => {
    const editor = await open('');
    const { document } = editor;
    const everything = () => new vscode.Range(0, 0, document.lineCount, 0);
    editor.options = { insertSpaces: true, tabSize: 4 };
    await editor.edit((builder) => builder.setEndOfLine(vscode.EndOfLine.LF));
    for (const { snippet, selected } of expansions.requests) {
      await vscode.commands.executeCommand('leaveSnippet');
      await editor.edit((builder) => builder.replace(everything(), selected));
      await vscode.commands.executeCommand('editor.action.selectAll');
      await vscode.commands.executeCommand('editor.action.insertSnippet', { snippet });
      assert.notEqual(document.getText(), selected);
      expansions.texts.push(document.getText());
    }
  });
});
