import { Uri, type Webview } from 'vscode';

const STYLES = ['panel.css', 'figure.css'];

/** An empty page: its script builds the rest, so nothing from a model is ever written as markup. */
export function loadPage(webview: Webview, extension: Uri, acceptsProbes: boolean): void {
  const address = (...parts: string[]): string => webview.asWebviewUri(Uri.joinPath(extension, ...parts)).toString();
  const own = webview.cspSource;
  webview.options = {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: ['dist', 'media'].map(folder => Uri.joinPath(extension, folder)),
  };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${own}; script-src ${own}">
    <title>Symlens diagram</title>
    ${STYLES.map(name => `<link rel="stylesheet" href="${address('media', name)}">`).join('')}
  </head>
  <body${acceptsProbes ? ' data-accepts-probes' : ''}>
    <script src="${address('dist', 'webview.js')}"></script>
  </body>
</html>`;
}
