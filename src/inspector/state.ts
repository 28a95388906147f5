import type { InspectorEdit } from '../core/features/inspector/view-model';

/** The choices that outlive what is being shown. */
export interface Preferences {
  countsFromTop: boolean;
  radix: number;
}

/** What the parts of the view share. Bit positions count from the least significant, however they are labelled. */
export interface View {
  readonly preferences: Preferences;
  /** False while the type is not known, and with it where the top bit is. */
  readonly hasWidth: boolean;
  /** The bit that has the keyboard's focus, and the other end of the selection if there is one. */
  cursor: number;
  anchor: number | undefined;
  readonly edit: (edit: InspectorEdit) => void;
  /** Says why something was not done. An empty reason takes that back. */
  readonly refuse: (reason: string) => void;
  readonly copy: (text: string) => void;
  /** Draws again, and moves the focus to the element with this id. */
  readonly redraw: (focus?: string) => void;
}

export function labelOf({ preferences, hasWidth }: View, position: number, width: number): number {
  return hasWidth && preferences.countsFromTop ? width - 1 - position : position;
}

export function selectedRun({ cursor, anchor }: View): [low: number, high: number] | undefined {
  return anchor === undefined ? undefined : [Math.min(cursor, anchor), Math.max(cursor, anchor)];
}
