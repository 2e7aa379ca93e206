// Lists the package's public names from its types. Run this file after a build to list them for a release.

import { fileURLToPath } from "node:url";

import ts from "typescript";

/** The strings that a type allows, if it is a choice among some. */
function choices(type) {
  const parts = type.isUnion() ? type.types : [type];
  return parts.filter((part) => part.isStringLiteral()).map((part) => JSON.stringify(part.value));
}

/** The places of a function's arguments. One that must be given ends in !. */
function places(signatures) {
  const place = ({ valueDeclaration }, index) => `${index}${valueDeclaration.questionToken ? "" : "!"}`;
  return signatures.flatMap((signature) => signature.parameters.map(place));
}

/** The members of a type, but for those that are private or that the language gives it. */
function ownMembers(program, type) {
  const isOurs = (declaration) => !program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const hasMembers = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
  const members = hasMembers ? type.getProperties() : [];
  return members.filter((member) => /^[a-z]/i.test(member.name) && member.declarations?.some(isOurs));
}

/** The choices of a type, or the places of its arguments. */
function words(type) {
  return [...choices(type), ...places([...type.getCallSignatures(), ...type.getConstructSignatures()])];
}

/** The words of each export of a file of declarations, and of each of their members. */
export function publicNames(file) {
  const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const found = new Map();
  for (const exported of checker.getExportsOfModule(module)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const value = checker.getTypeOfSymbol(symbol);
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    const members = [...ownMembers(program, value), ...ownMembers(program, declared)];
    // Callers write options, so a new one must not be required of them. Results may gain any member.
    const options = symbol.name.endsWith("Options") ? members : [];
    const required = options.filter((option) => !(option.flags & ts.SymbolFlags.Optional));
    const marked = required.map((option) => `${option.name}!`);
    found.set(exported.name, [...words(value), ...choices(declared), ...marked]);
    for (const member of members) {
      found.set(`${exported.name}.${member.name}`, words(checker.getTypeOfSymbol(member)));
    }
  }
  return found;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const names = publicNames(fileURLToPath(new URL("../dist/index.d.ts", import.meta.url)));
  const lines = [...names].map(([name, words]) => [name, ...words].join(" "));
  console.log(lines.sort().join("\n"));
}
