// How the state tells the views that it has changed. The events are:
//   opened    another text is in hand
//   reviewed  the list of changes is new
//   answered  an answer or a rule was given or taken back
//   ruled     the same, for a rule only
//   moved     another change is in hand
//   language  the labels are in the other language

const bus = new EventTarget();

export const emit = (name) => bus.dispatchEvent(new Event(name));

export function on(names, listener) {
  for (const name of names) bus.addEventListener(name, () => listener());
}
