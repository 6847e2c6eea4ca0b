import { CancellationTokenSource, type CancellationToken } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import type { PanelAnswer, PanelRequest } from '../../server/src/core/panel.js';
import type { Shown } from './messages.js';
import { documentAt, isSynchronised } from './models.js';

/** Asks the server for pictures. Only the answer to the newest question is ever passed on. */
export class PictureFeed {
  /** Missing while a question is open. */
  current: PanelAnswer | undefined;
  private source: CancellationTokenSource | undefined;
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly client: BaseLanguageClient,
    private readonly onAnswer: (shown: Shown, answer: PanelAnswer) => void,
  ) {}

  ask(shown: Shown, delayMs: number): void {
    this.cancel();
    const { token } = (this.source = new CancellationTokenSource());
    this.work = new Promise(resolve => setTimeout(resolve, delayMs))
      .then(() => this.request(shown, token))
      .catch((error: Error) => ({ problem: `The diagram could not be drawn: ${error.message}` }))
      .then(answer => {
        if (token.isCancellationRequested) return;
        this.current = answer;
        this.onAnswer(shown, answer);
      });
  }

  cancel(): void {
    this.source?.cancel();
    this.current = undefined;
  }

  /** The answer for the text as it is now. */
  async settled(): Promise<PanelAnswer | undefined> {
    for (let awaited; awaited !== this.work;) await (awaited = this.work);
    return this.current;
  }

  private async request({ uri, settings }: Shown, token: CancellationToken): Promise<PanelAnswer> {
    const document = await documentAt(uri);
    if (!document || token.isCancellationRequested) return null;
    const request: PanelRequest = { ...settings, uri, text: isSynchronised(document) ? undefined : document.getText() };
    return this.client.sendRequest<PanelAnswer>('symlens/picture', request, token);
  }
}
