/* Answers come at their own pace, and most change the height of something. A click is lost if its
   control moves away meanwhile, and goes astray if its row is given to another device. */

const controls = ':is(a, button, input, label, select, summary)';
const lookEveryMs = 50;

/** Makes a change once no control is pressed, and keeps the one under the pointer where it is. */
export function changeSteadily(change: () => void): void {
  if (document.querySelector(`${controls}:active`)) {
    setTimeout(() => changeSteadily(change), lookEveryMs);
    return;
  }
  const aimedAt = document.querySelector(`${controls}:hover`);
  const before = aimedAt?.getBoundingClientRect();
  change();
  // What a finger touched last counts as hovered, even after it has left the screen.
  if (!aimedAt || !before || before.bottom < 0 || before.top > innerHeight) return;
  const { top, height } = aimedAt.getBoundingClientRect();
  if (height > 0 && top !== before.top) scrollBy(0, top - before.top);
}
