import {
  DefaultAstNodeLocator,
  DefaultJsonSerializer,
  DefaultNameProvider,
  type Grammar,
  type LangiumCoreServices,
} from 'langium';

/** The generated grammars call this in place of Langium's own, which sets up the default services that we leave out. */
export function loadGrammarFromJson(json: string): Grammar {
  const services = {
    workspace: { AstNodeLocator: new DefaultAstNodeLocator() },
    references: { NameProvider: new DefaultNameProvider() },
    documentation: {},
    shared: { workspace: {} },
  };
  return new DefaultJsonSerializer(services as unknown as LangiumCoreServices).deserialize<Grammar>(json);
}
