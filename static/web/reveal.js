// Lets people see the password that they type. Without scripts, the box stays hidden.
{
  const label = document.currentScript.previousElementSibling;
  const box = label.control;
  const password = document.getElementById(box.getAttribute("aria-controls"));
  label.hidden = false;
  box.addEventListener("change", () => (password.type = box.checked ? "text" : "password"));
  // Or the browser would remember it as ordinary text.
  password.form.addEventListener("submit", () => (password.type = "password"));
}
