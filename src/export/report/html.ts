import { escapeMarkup } from '../../tables/markup';

/** Markup that is ready to write. Any other value that goes into `markup` is text. */
export class Html {
  constructor(readonly source: string) {}
}

type Content = Html | string | number | false | null | undefined | Content[];

function sourceOf(content: Content): string {
  if (Array.isArray(content)) return content.map(sourceOf).join('\n');
  if (content instanceof Html) return content.source;
  return content || content === 0 ? escapeMarkup(String(content)) : '';
}

/** A template that escapes whatever is put into it. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((source, part, i) => source + sourceOf(contents[i - 1]) + part));
}
