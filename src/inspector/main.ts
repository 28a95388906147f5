import type { InspectorEdit } from '../core/features/inspector/view-model';
import { forReading } from '../core/numbers/radix';
import { button, element, sentence } from './dom';
import { floatView, widthsView } from './float-view';
import { integerView } from './integer-view';
import type { FromView, ToView } from './protocol';
import type { Preferences, View } from './state';
import { traceView } from './trace-view';
import './style.css';
import './trace.css';

declare function acquireVsCodeApi(): {
  postMessage(message: FromView): void;
  getState(): Partial<Preferences> | undefined;
  setState(state: Preferences): void;
};

const host = acquireVsCodeApi();
const root = document.getElementById('view') as HTMLElement;
const status = document.getElementById('status') as HTMLElement;

let shown: Extract<ToView, { kind: 'show' }> | undefined;
/** The first is with the extension. The rest wait for its result, so that quick clicks build on each other. */
const edits: InspectorEdit[] = [];

function sendEdit(): void {
  if (edits[0] && shown) host.postMessage({ kind: 'edit', id: shown.id, edit: edits[0] });
}

function announce(text: string, isFailure: boolean): void {
  status.className = isFailure ? 'failure' : 'spoken';
  status.replaceChildren(...sentence(text));
}

const view: View = {
  preferences: { countsFromTop: false, radix: 16, ...host.getState() },
  get hasWidth() {
    return shown?.inspection.kind !== 'empty' && shown?.inspection.type !== undefined;
  },
  cursor: 0,
  anchor: undefined,
  edit: (edit) => {
    if (edits.push(edit) === 1) sendEdit();
  },
  refuse: (reason) => announce(reason, reason !== ''),
  copy: (text) => {
    host.postMessage({ kind: 'copy', text });
    announce('Copied.', false);
  },
  redraw,
};

function content({ inspection, isPinned }: NonNullable<typeof shown>): HTMLElement[] {
  const pin = button('pin', isPinned ? 'Pinned' : 'Pin', () => host.postMessage({ kind: 'pin', isPinned: !isPinned }), {
    'aria-pressed': isPinned,
    title: 'Stay on this number when the cursor moves',
  });
  if (inspection.kind === 'empty')
    return [element('p', { id: 'empty' }, ...sentence(inspection.message)), ...(isPinned ? [pin] : [])];
  const { preferences } = view;
  const flip = (): void => {
    preferences.countsFromTop = !preferences.countsFromTop;
    redraw();
  };
  const numbering = button('numbering', preferences.countsFromTop ? 'MSB is 0' : 'LSB is 0', flip, {
    title: 'Number the bits from the other end',
  });
  const notes = [...inspection.notes, ...(inspection.readOnly ? [inspection.readOnly] : [])];
  return [
    element('h1', { id: 'source', title: inspection.source }, inspection.source),
    element(
      'header',
      {},
      element(
        'span',
        { id: 'summary' },
        inspection.type && element('b', {}, `${inspection.type} `),
        (inspection.kind === 'integer' && (inspection.flags?.text ?? forReading(BigInt(inspection.text)))) ||
          inspection.text,
      ),
      element('span', { class: 'controls together' }, view.hasWidth && inspection.kind !== 'trace' && numbering, pin),
    ),
    ...notes.map((note) => element('p', { class: 'hint' }, ...sentence(note))),
    ...(inspection.kind === 'integer' ? integerView(view, inspection) : []),
    ...(inspection.kind === 'trace' ? traceView(view, inspection) : []),
    ...(inspection.kind === 'float' ? floatView(view, inspection) : []),
    ...(inspection.kind === 'untyped-float' ? widthsView(inspection) : []),
  ];
}

/** Keys go to the bits, unless something else in the view has the focus. */
function focusGrid(): void {
  if (document.hasFocus() && document.activeElement === document.body)
    document.getElementById(`bit-${view.cursor}`)?.focus({ preventScroll: true });
}

/** Undo is the document's, except in a field that has been typed in. */
function onKey(event: KeyboardEvent): void {
  const { target, ctrlKey, metaKey, shiftKey, altKey } = event;
  const key = event.key.toLowerCase();
  const isTyping = target instanceof HTMLInputElement && target.type === 'text' && target.value !== target.defaultValue;
  if (!(ctrlKey || metaKey) || altKey || (key !== 'z' && key !== 'y') || isTyping) return;
  event.preventDefault();
  event.stopPropagation();
  host.postMessage({ kind: key === 'y' || shiftKey ? 'redo' : 'undo' });
}

function redraw(focus?: string): void {
  if (!shown) return;
  const active = document.hasFocus() ? document.activeElement : null;
  const next = element('div', {}, ...content(shown));
  // A field that redraws as it is typed in is kept as it is, with its caret.
  const isTyping =
    !focus && active instanceof HTMLInputElement && (active.type === 'number' || active.className === 'sample');
  if (isTyping) next.querySelector(`#${active.id}`)?.replaceWith(active);
  root.replaceChildren(next);
  document.getElementById(focus ?? active?.id ?? '')?.focus();
  focusGrid();
  host.setState(view.preferences);
}

function receive(message: ToView): void {
  if (message.kind === 'done') {
    edits.splice(0, message.failure ? edits.length : 1);
    announce(
      message.failure ?? (shown?.inspection.kind === 'empty' ? '' : `Now ${shown?.inspection.text ?? ''}.`),
      message.failure !== undefined,
    );
    return sendEdit();
  }
  const isSame = JSON.stringify({ ...shown, id: 0 }) === JSON.stringify({ ...message, id: 0 });
  const width = message.inspection.kind === 'empty' ? 0 : message.inspection.bits.length;
  shown = message;
  if (isSame) return;
  if (width > 0 && Math.max(view.cursor, view.anchor ?? 0) >= width) [view.cursor, view.anchor] = [0, undefined];
  announce('', false);
  redraw();
}

window.addEventListener('message', (event: MessageEvent<ToView>) => receive(event.data));
window.addEventListener('focus', focusGrid);
document.addEventListener('keydown', onKey);
host.postMessage({ kind: 'ready' });
