// Keeping texts, answers and rules in the browser's IndexedDB.
// Each answer and rule is a record of its own, so that two tabs do not overwrite each other's.
//   texts    by id: its name, its time and its settings
//   files    by id: its content
//   answers  by the id of its text, a space and its place
//   rules    by its old and new words

import { label } from "./language.js";
import { showError } from "./notices.js";

const STORES = ["texts", "files", "answers", "rules"];
let database;

const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

const reportFailure = () => showError(label("noStorage"));

export async function openStorage() {
  try {
    const request = indexedDB.open("wordseg-lm", 1);
    request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
    database = await outcome(request);
  } catch {
    reportFailure();
  }
}

export const startingWith = (prefix) => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

/** Return the values of a store: all, or those of a key or a range of keys. */
export async function read(store, keys) {
  return database ? outcome(database.transaction(store).objectStore(store).getAll(keys)) : [];
}

/** Write each [store, key, value] in one transaction. With no value, delete the key or the range. */
export function write(records) {
  if (!database) return;
  const transaction = database.transaction(STORES, "readwrite");
  transaction.onabort = reportFailure;
  for (const [store, key, value] of records) {
    if (value === undefined) transaction.objectStore(store).delete(key);
    else transaction.objectStore(store).put(value, key);
  }
  transaction.commit(); // at once, since a reload may follow
}
