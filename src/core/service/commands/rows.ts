import { shortened } from '../../features/edits/plan';
import { WARNING } from '../../features/hover/remarks';
import type { Form } from '../../features/result-forms';
import type { Row } from '../protocol';

export function heading(label: string): Row {
  return { label, isHeading: true };
}

function sentenceRow(icon: string, message: string): Row {
  // A label is cut at one line, so a long reason goes on below it.
  const cut = message.length > 80 ? message.lastIndexOf(' ', 80) : message.length;
  return { icon, label: message.slice(0, cut), detail: message.slice(cut + 1) || undefined };
}

export function problemRow(message: string): Row {
  return sentenceRow('error', message);
}

export function noteRow(note: string): Row {
  return sentenceRow(note.startsWith(WARNING) ? 'warning' : 'info', note.replace(WARNING, ''));
}

export function refusedRow(label: string, reason: string): Row {
  return { icon: 'circle-slash', label, detail: reason };
}

/** A row for each form, which copies it. */
export function copyRows(forms: readonly Form[]): Row[] {
  const rows = forms.map(({ text, description }): Row => {
    const label = shortened(text, 200);
    // A long label would push its description out of sight.
    return { label, [label.length > 50 ? 'detail' : 'description']: description, reply: { kind: 'copy', text } };
  });
  return [heading('Copy'), ...rows];
}
