import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  EmptyFileSystem,
  inject,
  type LangiumCoreServices,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';
import { ReoGeneratedModule, ReoGeneratedSharedModule } from './generated/module.js';
import { ReoLexer } from './lexer.js';
import { ReoParserMessages } from './syntax-errors.js';

const ReoModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    Lexer: services => new ReoLexer(services),
    ParserErrorMessageProvider: () => new ReoParserMessages(),
  },
};

export function createReoServices(): LangiumCoreServices {
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), ReoGeneratedSharedModule);
  return inject(createDefaultCoreModule({ shared }), ReoGeneratedModule, ReoModule);
}
