import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  createLangiumParser,
  EmptyFileSystem,
  inject,
  type LangiumCoreServices,
  type LangiumGeneratedCoreServices,
  type LangiumGeneratedSharedCoreServices,
  type LangiumParser,
  type LangiumSharedCoreServices,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';

/** The services of one language, from its two generated modules and its own lexer and messages. */
export function createServices(
  generatedShared: Module<LangiumSharedCoreServices, LangiumGeneratedSharedCoreServices>,
  generated: Module<LangiumCoreServices, LangiumGeneratedCoreServices>,
  own: Module<LangiumCoreServices, PartialLangiumCoreServices>,
): LangiumCoreServices {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), generatedShared);
  return inject(createDefaultCoreModule({ shared }), generated, { parser: { LangiumParser: createParser } }, own);
}

/** Comments are taken from the lexer. Langium would put them in the tree too, in time quadratic in the file's length. */
function createParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  Object.assign(parser['nodeBuilder'] as object, { addHiddenNodes: (): void => undefined });
  parser['extractHiddenTokens'] = (): never[] => [];
  return parser;
}
