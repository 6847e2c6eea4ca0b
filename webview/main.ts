import type { ToPage } from '../client/panel/messages.js';
import { send } from './host.js';
import { Panel } from './panel.js';
import { answerProbe } from './probe.js';

const panel = new Panel(document.body);

window.addEventListener('message', ({ data: message }: MessageEvent<ToPage>) => {
  if (message.type === 'empty') panel.showEmpty();
  else if (message.type === 'busy') panel.showBusy(message.uri);
  else if (message.type === 'answer')
    panel.showAnswer({ uri: message.uri, settings: message.settings }, message.answer);
  else if (message.type === 'cursor') panel.figure.highlight(message.ids);
  else if (message.type === 'probe' && 'acceptsProbes' in document.body.dataset)
    send({ type: 'probed', serial: message.serial, found: answerProbe(message.probe) });
});
send({ type: 'ready' });
