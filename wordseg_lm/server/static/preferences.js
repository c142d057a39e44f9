// Small settings that outlast a reload. A tab keeps its own, and a new tab starts with those set last.

export const preferences = {
  get(name) {
    try {
      return JSON.parse(sessionStorage.getItem(name) ?? localStorage.getItem(name));
    } catch {
      return null; // the browser forbids storage, which storage.js reports
    }
  },
  set(name, value) {
    try {
      for (const storage of [sessionStorage, localStorage]) storage.setItem(name, JSON.stringify(value));
    } catch {
      // As above.
    }
  },
};
