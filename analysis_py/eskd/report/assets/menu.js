// Folds the menu away on a narrow screen, and keeps the open page in view within it.

(() => {
  const menu = document.getElementById("site--menu");
  const button = document.getElementById("site--menu-button");

  function showCurrentPage() {
    const current = menu.querySelector("[aria-current]");
    if (current?.offsetTop > menu.clientHeight / 2) {
      menu.scrollTop = current.offsetTop - menu.clientHeight / 4;
    }
  }

  function setOpen(isOpen) {
    menu.classList.toggle("open", isOpen);
    button.setAttribute("aria-expanded", isOpen);
  }

  button.addEventListener("click", () => setOpen(!menu.classList.contains("open")));
  menu.addEventListener("click", (event) => {
    if (event.target.closest("a")) setOpen(false);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && menu.classList.contains("open")) {
      setOpen(false);
      button.focus();
    }
  });
  showCurrentPage();
})();
