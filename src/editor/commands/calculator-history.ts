import type * as vscode from 'vscode';

const KEY = 'calculator.history';
const MOST_ENTRIES = 30;

/** What was calculated, the latest first. It is kept as an array of strings. */
export class History {
  constructor(private readonly state: vscode.Memento) {}

  get entries(): string[] {
    const kept = this.state.get(KEY);
    return Array.isArray(kept) ? kept.filter((entry) => typeof entry === 'string') : [];
  }

  add(typed: string): Thenable<void> {
    return this.state.update(KEY, [...new Set([typed.trim(), ...this.entries])].slice(0, MOST_ENTRIES));
  }
}
