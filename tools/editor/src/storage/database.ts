// The project in the browser's own storage: a record for each glyph, and one for the rest, in the file's JSON.

import { joinProjectText } from "../model/changes.js";
import type { Changes } from "../model/changes.js";

const DATABASE = "glyphfield-editor";
const RECORDS = "records";
const SETTINGS = "settings";
/** Another value after each write. */
const REVISION = "revision";

/** The stored project is not the one that this page last read or wrote. */
export class Conflict extends Error {}

/** The site's data was cleared, so there is nothing to apply changes to. */
export class Cleared extends Error {}

export interface Stored {
  readonly text: string;
  readonly revision: number;
}

let opening: Promise<IDBDatabase> | undefined;

function finished(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = (): void => resolve();
    transaction.onabort = (): void => reject(transaction.error ?? new Conflict());
  });
}

function database(): Promise<IDBDatabase> {
  opening ??= new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = (): void => void request.result.createObjectStore(RECORDS);
    request.onerror = (): void => reject(request.error);
    request.onsuccess = (): void => {
      // The user may clear the site's data at any time.
      request.result.onclose = (): void => (opening = undefined);
      resolve(request.result);
    };
  }).catch((error: unknown) => {
    opening = undefined;
    throw error;
  });
  return opening;
}

export async function readProject(): Promise<Stored | undefined> {
  const transaction = (await database()).transaction(RECORDS);
  const records = transaction.objectStore(RECORDS);
  const settings = records.get(SETTINGS);
  const revision = records.get(REVISION);
  const glyphs = records.getAll(IDBKeyRange.bound(0, Infinity));
  await finished(transaction);
  if (settings.result === undefined) {
    return undefined;
  }
  return { text: joinProjectText(settings.result, glyphs.result), revision: revision.result };
}

export interface Write {
  readonly changes: Changes;
  /** Whether the changes are the whole project, and replace all records. */
  readonly isWhole: boolean;
  /** The revision that the stored project must have. A write that may replace anything has "any". */
  readonly basis: number | undefined | "any";
}

/** Writes all of the changes or none, and gives the new revision. */
export async function writeProject({ changes, isWhole, basis }: Write): Promise<number> {
  const transaction = (await database()).transaction(RECORDS, "readwrite");
  const records = transaction.objectStore(RECORDS);
  const revision = Math.random();
  const found = records.get(REVISION);
  let wasEmpty = false;
  found.onsuccess = (): void => {
    wasEmpty = found.result === undefined;
    if (basis !== "any" && found.result !== basis && !(isWhole && wasEmpty)) {
      transaction.abort();
    }
  };
  if (isWhole) {
    records.clear();
  }
  if (changes.settings) {
    records.put(JSON.stringify(changes.settings), SETTINGS);
  }
  changes.glyphs.forEach((glyph) => records.put(JSON.stringify(glyph), glyph.id));
  changes.removed.forEach((id) => records.delete(id));
  records.put(revision, REVISION);
  await finished(transaction).catch((error: unknown) => {
    throw error instanceof Conflict && wasEmpty ? new Cleared() : error;
  });
  return revision;
}
