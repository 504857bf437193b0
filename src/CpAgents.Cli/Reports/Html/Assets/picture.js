// The model's own drawings. The n-th shape of each state is one element, so that it glides.

function extentOf({ kind, x, y, width, height, text }) {
  if (kind === 'circle') return [x - width, y - width, x + width, y + width];
  if (kind === 'text') return [x - text.length * height * 0.3, y - height / 2, x + text.length * height * 0.3, y + height / 2];
  return [Math.min(x, x + width), Math.min(y, y + height), Math.max(x, x + width), Math.max(y, y + height)];
}

// Browsers round tiny font sizes and huge coordinates, so every picture is brought to one size.
function frameOf(picture) {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const history of picture.slots) {
    for (let entry = 1; entry < history.length; entry += 2) {
      if (history[entry] < 0) continue;
      const extent = extentOf(report.shapes[history[entry]]);
      [left, bottom] = [Math.min(left, extent[0]), Math.min(bottom, extent[1])];
      [right, top] = [Math.max(right, extent[2]), Math.max(top, extent[3])];
    }
  }
  if (left > right) [left, bottom, right, top] = [0, 0, 1, 1];
  const scale = 1000 / (Math.max(right - left, top - bottom) || 1);
  return { left, top, scale, viewBox: `-10 -10 ${(right - left) * scale + 20} ${(top - bottom) * scale + 20}` };
}

function outlineOf(shape, scale) {
  const [width, height] = [shape.width * scale, -shape.height * scale];
  const times = (length, line) => Array.from({ length: length + 1 }, (_, index) => line(index * scale)).join('');
  switch (shape.kind) {
    case 'box':
      return `M0 0h${width}v${height}H0z`;
    case 'circle':
      return `M${-width} 0a${width} ${width} 0 1 0 ${2 * width} 0a${width} ${width} 0 1 0 ${-2 * width} 0z`;
    case 'line':
      return `M0 0l${width} ${height}`;
    default:
      return times(shape.width, x => `M${x} 0v${height}`) + times(shape.height, y => `M0 ${-y}h${width}`);
  }
}

function paint(slot, shape, frame) {
  const tag = !shape ? 'g' : shape.kind === 'text' ? 'text' : 'path';
  if (slot.node.tagName !== tag) slot.node.replaceWith((slot.node = svg(tag)));
  if (!shape) return;
  fill(slot.node, { class: `shape ${shape.kind}${shape.filled ? ' filled' : ''}`, tone: shape.color }, []);
  slot.node.style.transform = `translate(${(shape.x - frame.left) * frame.scale}px, ${(frame.top - shape.y) * frame.scale}px)`;
  if (tag === 'path') slot.node.setAttribute('d', outlineOf(shape, frame.scale));
  else show(fill(slot.node, { 'font-size': shape.height * frame.scale }, []), shape.text);
}

views.push(trace => {
  byId('picture-card').hidden = trace.pictures.length === 0;
  byId('stage').classList.toggle('no-picture', trace.pictures.length === 0);
  const pictures = trace.pictures.map(picture => {
    const frame = frameOf(picture);
    const slots = picture.slots.map(history => ({ history, node: svg('g') }));
    const figure = html(
      'figure',
      {},
      svg(
        'svg',
        { viewBox: frame.viewBox, role: 'img', 'aria-label': picture.name },
        slots.map(slot => slot.node),
      ),
      trace.pictures.length > 1 && html('figcaption', {}, html('code', {}, picture.name)),
      picture.problem && html('p', { class: 'note' }, picture.problem),
    );
    return { frame, slots, figure };
  });
  show(
    byId('pictures'),
    pictures.map(picture => picture.figure),
  );

  return position => {
    for (const { frame, slots } of pictures) {
      for (const slot of slots) {
        const shape = valueAt(slot.history, position);
        if (shape !== slot.shape) paint(slot, report.shapes[(slot.shape = shape)], frame);
      }
    }
  };
});
