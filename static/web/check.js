// Asks the server about a field while it is typed. The form checks it again when it is sent.
for (const input of document.querySelectorAll("input[data-check]")) {
  const verdict = document.createElement("p");
  verdict.className = "verdict";
  verdict.setAttribute("aria-live", "polite");
  input.after(verdict);
  let timer;

  const show = (message, isGood) => {
    if (verdict.textContent !== message) verdict.textContent = message;
    verdict.classList.toggle("problem", !isGood);
  };

  const check = async (isFinished) => {
    const value = input.value;
    if (!value.trim()) return show("", true);
    try {
      const body = new URLSearchParams({ value });
      const answer = await (await fetch(input.dataset.check, { method: "POST", body })).json();
      if (input.value !== value) return;
      // Nobody is told off for a number that they are still typing.
      show(answer.ok || answer.is_complete || isFinished ? answer.message : "", answer.ok);
    } catch {
      show("", true);
    }
  };

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(check, 250, false);
  });
  input.addEventListener("change", () => {
    clearTimeout(timer);
    // Later than the tap that left the field, whose target the message may push down.
    timer = setTimeout(check, 250, true);
  });
}
