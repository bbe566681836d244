import { Component, type ReactNode } from 'react';
import { Button } from './Button';
import { Notice } from './Notice';
import { problemOf } from './problem';

export function Failure({ onRetry, children }: { onRetry(): void; children: ReactNode }): ReactNode {
  const retry = (
    <Button size="small" onClick={onRetry}>
      Try again
    </Button>
  );
  return (
    <Notice level="bad" actions={retry}>
      {children}
    </Notice>
  );
}

interface Props {
  /** What failed, such as "This figure". */
  what: string;
  /** A new value makes it try again. */
  resetKey?: unknown;
  children: ReactNode;
}

interface State {
  message: string | null;
}

/** Keeps a fault in one part from taking the page down. */
export class ErrorBoundary extends Component<Props, State> {
  override state: State = { message: null };

  static getDerivedStateFromError(error: unknown): State {
    return { message: problemOf(error).message };
  }

  override componentDidUpdate(before: Props): void {
    if (before.resetKey !== this.props.resetKey && this.state.message !== null) this.retry();
  }

  private readonly retry = (): void => this.setState({ message: null });

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    return (
      <Failure onRetry={this.retry}>
        {this.props.what} could not be shown: {this.state.message}
      </Failure>
    );
  }
}
