// What the user has entered, kept until the tab is closed. Nothing here reaches the service.

const FILE = "file";
const LARGEST_STORED_FILE = 3_000_000; // a tab's storage holds about five million characters

/** Storage can be full or switched off, and then a reload forgets. */
export function remember(name, value) {
  try {
    sessionStorage.removeItem(`replimetrics:${name}`);
    sessionStorage.setItem(`replimetrics:${name}`, JSON.stringify(value));
  } catch {}
}

export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(`replimetrics:${name}`));
  } catch {
    return null;
  }
}

/** The chosen `file`, or null, and a `note` on what a reload has done to it. */
let kept;

export const keptFile = () => (kept ??= storedFile());

export function keepFile(file) {
  kept = { file };
  remember(FILE, file && { name: file.name });
  if (!file || file.size > LARGEST_STORED_FILE) return;
  const reader = new FileReader();
  reader.onload = () => {
    const base64 = reader.result.split(",").pop();
    if (kept.file === file) remember(FILE, { name: file.name, base64 });
  };
  reader.readAsDataURL(file);
}

function storedFile() {
  const { name, base64 } = recall(FILE) ?? {};
  if (base64 === undefined) {
    return { file: null, note: name && `“${name}” was too large to keep. Choose it again.` };
  }
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const note = "As it was when you chose it. If you have changed it since, choose it again.";
  return { file: new File([bytes], name), note };
}
