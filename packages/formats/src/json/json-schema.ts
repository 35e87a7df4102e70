/** The part of JSON Schema that Wyvern's own files use. Every `oneOf` is told apart by its `type` property. */
export interface JsonSchema {
  readonly $schema?: string;
  readonly title?: string;
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly pattern?: string;
  readonly items?: JsonSchema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  /** Always given for an object: to the checker, its absence means false. */
  readonly additionalProperties?: false | JsonSchema;
  readonly oneOf?: readonly JsonSchema[];
}
