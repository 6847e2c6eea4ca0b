import { DiagnosticSeverity, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import { URI, Utils } from 'vscode-uri';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import type { Span } from '../core/text.js';
import { counted } from '../core/wording.js';
import type { Client } from './client.js';
import { SETTING_OF_CODE, type Settings } from './settings.js';
import type { View } from './view.js';

const MOST_PUBLISHED = 900;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** An error or a symmetry hint in an included file is shown where this file leads to it. Other remarks wait until that file is open. */
export function shownDiagnostics(diagnostics: readonly Diagnostic[], view: View, settings: Settings): Diagnostic[] {
  return diagnostics.flatMap(item => {
    const { span, code, severity, message, related = [] } = item;
    if (settings[SETTING_OF_CODE[code]] === false) return [];
    if (span.uri === view.uri) return [item];
    if (severity !== 'error' && code !== 'symmetry/near-miss') return [];
    const place = related.find(other => other.span.uri === view.uri)?.span ?? includeLeadingTo(span.uri, view);
    const { line } = view.range(span).start;
    return [
      {
        ...item,
        span: place,
        message: `${Utils.basename(URI.parse(span.uri))}, line ${line + 1}: ${message}`,
        related: [{ span, message }, ...related.filter(other => other.span !== place)],
      },
    ];
  });
}

/** An editor slows down under more, so the rest are only counted. */
export function mostSevere(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_PUBLISHED) return diagnostics;
  const sorted = diagnostics.toSorted((a, b) => SEVERITIES[a.severity] - SEVERITIES[b.severity]);
  const message = `${counted(sorted.length - MOST_PUBLISHED, 'more problem')} from here on. 'symlens check' lists them all.`;
  return [...sorted.slice(0, MOST_PUBLISHED), diagnostic('limit/budget', sorted[MOST_PUBLISHED].span, message)];
}

function includeLeadingTo(uri: string, { model, uri: own }: View): Span {
  let link = model.links.find(({ target }) => target === uri);
  for (let hops = 0; link && link.span.uri !== own && hops < model.links.length; hops++) {
    const from: string = link.span.uri;
    link = model.links.find(({ target }) => target === from);
  }
  return link?.span.uri === own ? link.span : { uri: own, start: 0, end: 0 };
}

export function toLspDiagnostic(
  { span, severity, code, message, related = [] }: Diagnostic,
  view: View,
  { manual, capabilities }: Client,
): LspDiagnostic {
  const { codeDescriptionSupport, relatedInformation } = capabilities.textDocument?.publishDiagnostics ?? {};
  return {
    range: view.range(span),
    severity: SEVERITIES[severity],
    source: 'symlens',
    code,
    codeDescription: codeDescriptionSupport ? { href: `${manual}#${code.replace('/', '')}` } : undefined,
    message,
    relatedInformation: relatedInformation
      ? related.map(other => ({ location: view.location(other.span), message: other.message }))
      : undefined,
  };
}
