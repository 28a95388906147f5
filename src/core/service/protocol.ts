// The plain data that crosses between the editor and the service.
import type { Choices } from '../eval';
import type { Hover as HoverParts } from '../features/hover/hover';
import type { Completion as IdiomCompletion } from '../features/idioms/completions';
import type { Idiom } from '../features/idioms/idiom';
import type { Status } from '../project/disk';
import type { Edit } from '../syntax/edit';
import type { Span } from '../syntax/span';

export type { Link as HoverLink } from '../features/hover/hover';
export type { RowChoice } from '../features/hover/rows';
export type { Inspection, InspectorEdit } from '../features/inspector/view-model';
export type { Action } from '../features/rewrites/rewrite';
export type { Edit, Span };

export interface FilePath {
  /** The scheme and authority of its URI, as `file://`. */
  readonly system: string;
  readonly path: string;
}

export interface OpenDocument {
  readonly text: string;
  /** The file that it is kept in, or is a revision of. */
  readonly file?: FilePath;
  /** It is what that file holds, and no cell or revision of it. */
  readonly isWholeFile: boolean;
  readonly isRevision: boolean;
  readonly isProse: boolean;
}

/** The whole document the first time, and after that its edits in the order in which they were made. */
export type DocumentChange = { readonly uri: string; readonly version: number; readonly isDirty: boolean } & (
  OpenDocument | { readonly edits: readonly Edit[] }
);

/** All that has happened since the last request. */
export interface Update {
  readonly closed: readonly string[];
  readonly documents: readonly DocumentChange[];
  /** Files and folders that may have changed. */
  readonly suspects: readonly FilePath[];
  /** Every file is to be looked at again, since watchers miss links, excluded folders and all outside the open ones. */
  readonly checksAll?: boolean;
}

/** What the service asks of the editor. Each read rejects with the cause if it fails. */
export interface Edge {
  /** Nothing if the path leads nowhere. */
  status(file: FilePath): Promise<(Omit<Status, 'stamp'> & { readonly changedAt: number }) | undefined>;
  read(file: FilePath): Promise<Uint8Array>;
  list(folder: FilePath): Promise<readonly string[]>;
  /** Told why a file, project or dependency cannot be read, perhaps more than once. */
  report(trouble: string): void;
}

export type Settings = Omit<Choices, 'host'>;

export interface FilePosition {
  readonly uri: string;
  readonly version: number;
  readonly offset: number;
}

/** Where another extension has found a name that the evaluator missed. */
export interface DefinitionLink {
  readonly from: FilePosition;
  readonly to: FilePosition;
}

/** What a request is about. Without a `uri` that is an empty text. */
export interface FileRanges {
  readonly uri?: string;
  readonly version: number;
  readonly ranges: readonly Span[];
  readonly settings: Settings;
  readonly isReadOnly: boolean;
  readonly links: readonly DefinitionLink[];
}

/** An answer that a definition of some names could make better. */
export interface Provisional {
  readonly missing: readonly FilePosition[];
}

export interface Hover extends HoverParts {
  /** The notes that come before all else. */
  readonly warnings: readonly string[];
}

export interface Completion extends Omit<IdiomCompletion, 'idiom'> {
  readonly idiom: Pick<Idiom, 'id' | 'title' | 'fails'>;
}

export interface CompileTarget {
  readonly name: string;
  /** Both are absent for one that is not rustc's own. */
  readonly pointerWidth?: number;
  readonly byteOrder?: string;
}

export type CommandName =
  | 'calculate'
  | 'convertRadix'
  | 'editBit'
  | 'evaluate'
  | 'insertBit'
  | 'insertIdiom'
  | 'replaceWithValue'
  | 'roundFloat';

/** As a key binding or a row gives them, so nothing about them is sure. */
export type Arguments = Readonly<Record<string, unknown>>;

/** A list that is asked for again on each keystroke. */
export interface Prompt {
  readonly kind: 'prompt';
  readonly command: CommandName;
  /** What the prompts before it have settled. */
  readonly args?: Arguments;
  readonly title: string;
  readonly placeholder: string;
  /** The text that it opens with. */
  readonly value?: string;
  /** Set where it shows a result, and so the command is done once it is open. */
  readonly result?: { readonly message?: string; readonly table?: string };
}

/** What the editor is to do for a command, or for a row that is picked. */
export type Reply =
  | { readonly kind: 'refusal'; readonly message: string }
  | { readonly kind: 'edits' | 'snippets'; readonly edits: readonly Edit[]; readonly message?: string }
  | { readonly kind: 'copy'; readonly text: string; readonly message?: string }
  | { readonly kind: 'table'; readonly text: string }
  | { readonly kind: 'command'; readonly command: CommandName; readonly args?: Arguments }
  | Prompt;

/** A row of a prompt. Its texts are plain. One with neither a reply nor a text to type only informs. */
export interface Row {
  readonly label: string;
  /** The name of a codicon. */
  readonly icon?: string;
  readonly description?: string;
  readonly detail?: string;
  readonly isHeading?: boolean;
  readonly reply?: Reply;
  /** Picking it puts this in the prompt, which stays open. */
  readonly typed?: string;
  /** The id of the idiom to preview. */
  readonly idiom?: string;
  /** The typed text has a value, and belongs in the calculator's history. */
  readonly isAnswer?: boolean;
}
