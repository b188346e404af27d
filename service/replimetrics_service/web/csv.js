// Reads the service's CSV as it arrives, so that a large answer is never held whole.

const CELL = /(?:"([^"]*(?:""[^"]*)*)"|([^",\r\n]*))(,|\r?\n)/y;

/** Each record of a response, as a list of texts. Leaving the loop ends the download. */
export async function* records(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  let record = [];
  try {
    for (let chunk; !(chunk = await reader.read()).done;) {
      text += chunk.value;
      let position = 0;
      for (let match; (match = cellAt(text, position)); position += match[0].length) {
        const [, quoted, plain, end] = match;
        record.push(plain ?? quoted.replaceAll('""', '"'));
        if (end === ",") continue;
        yield record;
        record = [];
      }
      text = text.slice(position);
    }
  } finally {
    await reader.cancel();
  }
}

/** The cell that starts there, unless its end has yet to arrive. */
function cellAt(text, position) {
  CELL.lastIndex = position;
  return CELL.exec(text);
}
