import type { Inspection, InspectorEdit } from '../core/features/inspector/view-model';

export type ToView =
  /** An edit names the `id` that it was made against, so that a stale one can be told. */
  | { readonly kind: 'show'; readonly id: number; readonly inspection: Inspection; readonly isPinned: boolean }
  /** Answers an edit, after the `show` that has its result. */
  | { readonly kind: 'done'; readonly failure?: string };

export type FromView =
  | { readonly kind: 'ready' }
  | { readonly kind: 'undo' | 'redo' }
  | { readonly kind: 'pin'; readonly isPinned: boolean }
  | { readonly kind: 'copy'; readonly text: string }
  | { readonly kind: 'edit'; readonly id: number; readonly edit: InspectorEdit };
