// A still that is wider than the page shrinks to fit, as a picture does. Without this it scrolls.
function fitStills() {
  for (const frame of document.querySelectorAll(".still")) {
    const content = frame.firstElementChild;
    content.style.zoom = 1;
    content.style.zoom = Math.min(1, frame.clientWidth / content.offsetWidth);
  }
}
addEventListener("load", fitStills);
addEventListener("resize", fitStills);
