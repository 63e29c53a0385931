// Plays pronunciations. A failure never throws: it is explained in #sound-note.

const player = new Audio();
let turn = 0;

function explain(...parts) {
  const note = document.getElementById("sound-note");
  if (note) note.textContent = parts.map(([key, detail]) => `${note.dataset[key]} ${detail ?? ""}`).join(" ").trim();
}

async function fetchSound(phonemes, framed) {
  const query = new URLSearchParams({ phonemes, ...(framed && { framed }) });
  try {
    const reply = await fetch(`${document.body.dataset.sound}?${query}`);
    if (!reply.ok) return { notes: [["failed", await reply.text()]] };
    const notes = ["unknown", "approximate"]
      .map((kind) => [kind, decodeURIComponent(reply.headers.get(`Lexistrap-${kind}`))])
      .filter(([, sounds]) => sounds);
    return { blob: await reply.blob(), notes };
  } catch {
    return { notes: [["failed"], ["unreachable"]] };
  }
}

export function stop() {
  turn += 1;
  player.onended = null;
  player.pause();
}

// `phonemes` has spaces between them. `then` is a pronunciation to play afterwards.
export async function play(phonemes, { framed = false, then = "" } = {}) {
  stop();
  if (!phonemes) return;
  const mine = turn;
  const { blob, notes } = await fetchSound(phonemes, framed);
  if (mine !== turn) return;
  explain(...notes);
  if (!blob) return;
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(blob);
  player.onended = () => setTimeout(() => mine === turn && play(then), 250);
  try {
    await player.play();
  } catch (error) {
    if (error.name === "NotAllowedError") explain(["blocked"]);
    else if (error.name !== "AbortError") explain(["failed"], ["unplayable"]);
  }
}

document.addEventListener("click", (event) => {
  const data = event.target.closest("button")?.dataset ?? {};
  if (data.play) play(data.play);
  if (data.sample) play(data.sample, { framed: true, then: data.then });
});
