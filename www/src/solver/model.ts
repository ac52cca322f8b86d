// Narrows two of Go's types, whose kind tells which fields are set, to unions. The fields' types stay Go's.

import type { EditFields, StepFields, StepKind } from "./operations";

export type { Choice } from "./methods";

export type Base64 = string;

type Action<Name, Field extends keyof EditFields = never> = { action: Name } & Pick<EditFields, Field>;

export type Edit =
  | Action<"link" | "open" | "apply", "text">
  | Action<"set", "key" | "text">
  | Action<"add", "kind">
  | Action<"remove", "kind" | "index">
  | Action<"move", "kind" | "index" | "x" | "y">
  | Action<"target", "index" | "text">
  | Action<"redraw">;

type Move<Kind extends StepKind, Always extends keyof StepFields, Perhaps extends keyof StepFields = never> = {
  kind: Kind;
} & Required<Pick<StepFields, Always>> &
  Pick<StepFields, Perhaps | "line">;

export type Step =
  | Move<"access", "aps">
  | Move<"wake", "ap" | "user" | "slacks" | "achieved_se" | "distance_m">
  | Move<"feasible" | "serve", "aps" | "total_power_w">
  | Move<"predict", "aps" | "total_power_w", "law" | "odds">
  | Move<"stop", "reason" | "law", "aps" | "odds">
  | Move<"rank" | "measure", "aps" | "reason">
  | Move<"try", "aps", "total_power_w">
  | Move<"short", "slacks", "aps" | "reason">
  | Move<"sleep", "ap" | "aps" | "total_power_w", "reason">
  | Move<"keep", "ap" | "reason", "total_power_w">
  | Move<"infeasible", "slacks">;
