// The verdicts, and the player that moves all views through the chosen trace.

const playable = report.entries.filter(entry => entry.trace);

const player = {
  entry: null,
  position: 0,
  movers: [],
  frame: 0,

  get trace() {
    return this.entry.trace;
  },
  get loops() {
    return this.trace.loop !== null && this.trace.loop < this.trace.ticks;
  },

  open(entry, position = 0) {
    this.entry = entry;
    const { ticks, loop, start } = entry.trace;
    for (const other of playable) other.card.setAttribute('aria-current', other === entry);
    byId('player').hidden = false;
    show(byId('story'), html('b', {}, `${entry.name}: `), entry.story, start > 0 && ` Only the last ${count(ticks, 'tick')} are shown.`);
    byId('seek').max = ticks;
    byId('loop').hidden = !this.loops;
    byId('loop').style.left = `calc((100% - 16px) * ${loop / ticks})`;
    byId('position').style.minWidth = `${2 * number(start + ticks).length + 12}ch`;
    this.movers = views.map(view => view(entry.trace));
    this.jump(position);
  },

  move(position) {
    const { ticks, start } = this.trace;
    const isNeighbour = Math.abs(position - this.position) <= 1;
    byId('pictures').style.setProperty('--glide', isNeighbour ? `${Math.min(0.25, 0.8 / byId('speed').value)}s` : '0s');
    byId('seek').value = this.position = clamp(position, 0, ticks);
    byId('position').value = `after ${number(start + this.position)} of ${count(start + ticks, 'tick')}`;
    for (const move of this.movers) move(this.position);
  },

  jump(position) {
    this.move(position);
    this.pause();
  },

  // Past the end of a lasso the run goes round its loop again.
  ahead(steps) {
    const { ticks, loop } = this.trace;
    const position = this.position + steps;
    if (position <= ticks || !this.loops) return position;
    this.position = loop;
    return loop + 1 + ((position - ticks - 1) % (ticks - loop));
  },

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    byId('play').setAttribute('aria-pressed', false);
    clearTimeout(this.bookmark);
    this.bookmark = setTimeout(() => history.replaceState(null, '', `#${encodeURIComponent(this.entry.name)}/${this.position}`), 300);
  },

  toggle() {
    if (this.frame) return this.pause();
    if (this.position === this.trace.ticks && !this.loops) this.move(0);
    byId('play').setAttribute('aria-pressed', true);
    let [then, owed] = [performance.now(), 0.7];
    const advance = time => {
      owed += (clamp(time - then, 0, 250) / 1000) * byId('speed').value;
      then = time;
      if (owed >= 1) this.move(this.ahead(Math.floor(owed)));
      owed %= 1;
      if (this.position === this.trace.ticks && !this.loops) this.pause();
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  },

  turn(by) {
    this.open(playable[(playable.indexOf(this.entry) + by + playable.length) % playable.length]);
  },
};

const buttons = {
  first: () => player.jump(0),
  back: event => player.jump(player.position - (event.shiftKey ? 10 : 1)),
  play: () => player.toggle(),
  next: event => player.jump(player.ahead(event.shiftKey ? 10 : 1)),
  last: () => player.jump(player.trace.ticks),
};
const keys = {
  home: buttons.first,
  arrowleft: buttons.back,
  ' ': buttons.play,
  arrowright: buttons.next,
  end: buttons.last,
  l: () => player.jump(player.trace.loop ?? player.position),
  n: () => player.turn(1),
  p: () => player.turn(-1),
  c: () => byId('changed-only').click(),
};

function openBookmark() {
  const entry = playable.find(({ name }) => location.hash.split('/')[0] === `#${encodeURIComponent(name)}`);
  if (entry) player.open(entry, parseInt(location.hash.split('/')[1], 10) || 0);
  return entry;
}

for (const [id, press] of Object.entries(buttons)) byId(id).addEventListener('click', press);
byId('seek').addEventListener('input', event => player.jump(Number(event.target.value)));
byId('changed-only').addEventListener('change', event => byId('state').classList.toggle('changed-only', event.target.checked));
byId('theme').addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
});
addEventListener('hashchange', openBookmark);
addEventListener('keydown', event => {
  const press = keys[event.key.toLowerCase()];
  if (!press || !player.entry || event.ctrlKey || event.altKey || event.metaKey) return;
  if (event.key === ' ' && event.target.matches('select, #changed-only')) return;
  event.preventDefault();
  press(event);
});
// Space would also press the button that was clicked last.
addEventListener('keyup', event => event.key === ' ' && player.entry && event.target.matches('button') && event.preventDefault());

document.title = `${report.model} – CpAgents report`;
show(byId('title'), report.model, html('span', {}, report.parameters));
show(byId('facts'), report.facts.join(' · '));
show(
  byId('notes'),
  report.notes.map(note => html('p', { class: 'note' }, note)),
);
byId('assumptions').hidden = report.assumptions.length === 0;
show(
  byId('assumption-list'),
  report.assumptions.map(assumption => html('li', {}, assumption)),
);
show(
  byId('verdicts'),
  report.entries.map(
    entry =>
      (entry.card = html(
        entry.trace ? 'button' : 'div',
        { class: `verdict ${entry.tone}`, ...(entry.trace && { type: 'button', onclick: () => player.open(entry) }) },
        html('b', {}, entry.name),
        html('span', { class: 'badge' }, entry.verdict),
        html('small', {}, entry.detail),
      )),
  ),
);
if (!openBookmark() && playable.length > 0) player.open(playable.find(entry => entry.tone === 'bad') ?? playable[0]);
