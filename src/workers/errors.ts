import { transferHandlers } from 'comlink';
import { Cancelled, InputError, type Fix } from '../analysis/errors';

interface Thrown {
  name: string;
  message: string;
  stack?: string;
  fixes?: Fix[];
}

const builtIn = transferHandlers.get('throw')!;

/** Comlink would send only an error's name and message. This keeps its class and its fixes. Call it at both ends. */
export function keepErrorsWhole(): void {
  transferHandlers.set('throw', {
    canHandle: builtIn.canHandle,
    serialize(wrapped) {
      const { value } = wrapped as { value: unknown };
      const { name, message, stack } = value instanceof Error ? value : new Error(String(value));
      return [
        {
          name,
          message,
          stack,
          fixes: value instanceof InputError ? value.fixes : undefined,
        } satisfies Thrown,
        [],
      ];
    },
    deserialize(thrown) {
      const { name, message, stack, fixes } = thrown as Thrown;
      if (fixes) throw new InputError(message, fixes);
      throw name === 'Cancelled' ? new Cancelled() : Object.assign(new Error(message), { name, stack });
    },
  });
}
