import type { Fix } from '../analysis/errors';
import type { Phrase } from '../text/phrase';

/** Something the user should know about how the file was read, with what one click can do about it. */
export interface Note {
  message: string;
  /** The message in parts, where it mentions a single unit, so that a report can withhold that. */
  phrase?: Phrase;
  fixes?: Fix[];
  /** Where the note is a question: the reading that was taken, and one that is nearly as likely. */
  choices?: Fix[];
}
