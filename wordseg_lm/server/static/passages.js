// Dividing a file's texts into paragraphs, and those into passages that are drawn one at a time.

const PASSAGE_LENGTH = 2000; // characters; about a screen
const PASSAGE_PARAGRAPHS = 40;

/** Return where a paragraph that starts at `start` ends. A long one is cut after a sentence or a word. */
function paragraphEnd(text, start, lineEnd) {
  if (lineEnd - start <= 2 * PASSAGE_LENGTH) return lineEnd;
  const from = start + PASSAGE_LENGTH;
  const rest = text.slice(from, from + PASSAGE_LENGTH);
  const cut = /[۔؟!] /.exec(rest) ?? / /.exec(rest) ?? /[^\ud800-\udbff]/.exec(rest);
  return from + (cut ? cut.index + cut[0].length : 0);
}

/** Yield { text, source, start, end, place }: a span of the text of that index, and its line or its cell. */
function* paragraphs(review) {
  let number = 0;
  for (const { index, text, cell } of review.texts) {
    for (const line of text.matchAll(/([^\r\n]*)(?:\r\n|\r|\n)|([^\r\n]+)/g)) {
      const lineEnd = line.index + (line[1] ?? line[2]).length;
      number += 1;
      let place = cell ? cell[0] : number;
      for (let start = line.index; start < lineEnd; place = "") {
        const end = paragraphEnd(text, start, lineEnd);
        yield { text: index, source: text, start, end, place, cell };
        start = end;
      }
    }
  }
}

export function passagesOf(review) {
  const passages = [];
  let length = Infinity;
  for (const paragraph of paragraphs(review)) {
    if (length >= PASSAGE_LENGTH || passages.at(-1).length === PASSAGE_PARAGRAPHS) {
      passages.push([]);
      length = 0;
    }
    passages.at(-1).push(paragraph);
    length += paragraph.end - paragraph.start;
  }
  return passages;
}
