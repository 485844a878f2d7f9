import { number } from './measure.ts';

/** A bar for each rate, in colours that read on a light and on a dark page. */
export function chartOf(rates) {
  const entries = Object.entries(rates);
  const scale = 380 / Math.max(...Object.values(rates));
  const bars = entries.map(([name, rate], index) => {
    const [y, width] = [40 + index * 28, Math.round(rate * scale)];
    return `  <text x="230" y="${y + 14}" text-anchor="end">${name}</text>
  <rect x="240" y="${y}" width="${width}" height="19" rx="2" fill="${name.startsWith('Belfry') ? '#2f7ed8' : '#9aa4af'}"/>
  <text x="${248 + width}" y="${y + 14}">${number(rate)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 690 ${48 + entries.length * 28}" width="690" font-family="sans-serif" font-size="13" fill="#768390">
  <text x="240" y="22" font-weight="bold">Messages delivered a second</text>
${bars.join('\n')}
</svg>
`;
}
