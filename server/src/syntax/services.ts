import {
  createLangiumParser,
  DefaultLexerErrorMessageProvider,
  DefaultTokenBuilder,
  DefaultValueConverter,
  inject,
  type LangiumCoreServices,
  type LangiumGeneratedCoreServices,
  type LangiumGeneratedSharedCoreServices,
  type LangiumParser,
  type LangiumSharedCoreServices,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';

/**
 * The services that parse one language, from its two generated modules and its own lexer and messages. Langium's
 * default modules would bring its document builder and a copy of the LSP library, which every thread would have to load.
 */
export function createServices(
  generatedShared: Module<LangiumSharedCoreServices, LangiumGeneratedSharedCoreServices>,
  generated: Module<LangiumCoreServices, LangiumGeneratedCoreServices>,
  own: Module<LangiumCoreServices, PartialLangiumCoreServices>,
): LangiumCoreServices {
  const shared = inject(generatedShared, { profilers: {} });
  const parsing = {
    shared: () => shared,
    // No grammar has a cross-reference.
    references: {},
    parser: {
      LangiumParser: createParser,
      TokenBuilder: () => new DefaultTokenBuilder(),
      ValueConverter: () => new DefaultValueConverter(),
      LexerErrorMessageProvider: () => new DefaultLexerErrorMessageProvider(),
    },
  };
  return inject(parsing as unknown as Module<LangiumCoreServices>, generated, own);
}

/** Comments are taken from the lexer. Langium would put them in the tree too, in time quadratic in the file's length. */
function createParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  Object.assign(parser['nodeBuilder'] as object, { addHiddenNodes: (): void => undefined });
  parser['extractHiddenTokens'] = (): never[] => [];
  return parser;
}
