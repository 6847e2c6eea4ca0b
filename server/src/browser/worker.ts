import { serveJobs } from '../jobs/serve-jobs.js';

// A web worker cannot learn how much memory it has used.
const receive = serveJobs({ reply: message => self.postMessage(message) });
self.onmessage = ({ data }) => receive(data);
