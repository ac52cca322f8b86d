import { rivals, yours } from "./solver/protocol";

/** How many --rival colours the theme has. */
const rivalColours = 5;

/** The rules that give each rival its colour. */
export function methodColours(): string {
  const colour = (name: string, i: number) => `:root{--method-${name}:var(--rival-${i % rivalColours})}`;
  const use = (name: string) => `[data-method="${name}"]{--method:var(--method-${name})}`;
  return [...rivals.map(colour), ...[...rivals, yours].map(use)].join("");
}
