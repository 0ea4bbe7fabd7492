// The script of a report that stands alone. The build embeds it as text.
import { runReport } from './report.js';

runReport(document.querySelector('#report') as HTMLElement);
