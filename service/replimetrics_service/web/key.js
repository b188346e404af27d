// The API key, for a service that wants one. It lives in this tab's storage and nowhere else.

const ITEM = "replimetrics-key";
let asking = null;

export const storedKey = () => sessionStorage.getItem(ITEM);

/** Resolves once there is a key to try after the one `refused`. Requests share one question. */
export async function askForKey(refused) {
  if (storedKey() && storedKey() !== refused) return;
  asking ??= new Promise((resolve) => {
    const form = document.getElementById("key");
    const input = document.getElementById("key-text");
    const refusal = refused ? "The service did not accept that key." : "";
    sessionStorage.removeItem(ITEM);
    form.hidden = false;
    document.getElementById("key-refused").textContent = refusal;
    input.focus();
    form.onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(ITEM, input.value.trim());
      form.reset();
      form.hidden = true;
      asking = null;
      resolve();
    };
  });
  await asking;
}
