/** Two kinds of unit that cannot be mistaken: odd ones nearly always stay, even ones nearly always move on. */
export function stayersAndMovers(units = 120, periods = 14): string {
  const states = ['work', 'school', 'home'];
  const rows = ['person,year,status,sex'];
  for (let unit = 1; unit <= units; unit++) {
    let state = unit % 3;
    for (let t = 0; t < periods; t++) {
      rows.push(`p${unit},${2000 + t},${states[state]},${unit % 5 < 2 ? 'F' : 'M'}`);
      const isException = t === unit % periods;
      if ((unit % 2 === 0) !== isException) state = (state + 1) % 3;
    }
  }
  return `${rows.join('\n')}\n`;
}
