// Reads a query back into the builder's tokens and tests.

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const TOKEN = new RegExp(String.raw`^\s*(?:\[((?:${STRING}|[^\]"'])*)\]|(${STRING}(?:%[cd]+)?))([?*+]|\{[\d,]+\})?`);
const TEST = new RegExp(String.raw`^([\p{L}_][\p{L}\p{N}_]*|\x60[^\x60]+\x60)\s*(!?=|(?:not )?contains)\s*(${STRING})(?:%([cd]+))?$`, "u");
const EITHER = new RegExp(String.raw`^\(word=(${STRING}(?:%[cd]+)?) \| lemma=\1\)$`);
const LITERAL = String.raw`((?:[^\\^$.*+?()[\]{}|]|\\[^\w])+)`;
const SHAPES = {
  is: new RegExp(`^${LITERAL}$`),
  starts: new RegExp(String.raw`^${LITERAL}\.\*$`),
  ends: new RegExp(String.raw`^\.\*${LITERAL}$`),
  contains: new RegExp(String.raw`^\.\*${LITERAL}\.\*$`),
};

export const WORD_OR_LEMMA = "word or lemma";
export const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|"]/g, "\\$&");

// A test that has no controls of its own is kept as it was written.
function readTest(written, attributes) {
  const asWritten = { attribute: "word", relation: "cqp", value: written };
  const either = EITHER.exec(written);
  const [, name, operator, quoted, flags = ""] = TEST.exec(either ? `word=${either[1]}` : written) ?? [];
  const attribute = either ? WORD_OR_LEMMA : name?.replaceAll("`", "");
  if (!attributes.has(attribute) || quoted === '""') return asWritten;
  const pattern = quoted.slice(1, -1);
  if (attributes.get(attribute).isSet !== operator.endsWith("contains")) {
    return operator === "=" ? { attribute, relation: "regex", value: pattern, flags } : asWritten;
  }
  const [relation, shape] = Object.entries(SHAPES).find(([, each]) => each.test(pattern)) ?? [];
  const value = shape?.exec(pattern)[1].replace(/\\(.)/g, "$1");
  if (/^(!|not)/.test(operator)) return relation === "is" ? { attribute, relation: "not", value, flags } : asWritten;
  if (relation) return { attribute, relation, value, flags };
  return operator === "=" ? { attribute, relation: "regex", value: pattern, flags } : asWritten;
}

function readToken(body, attributes) {
  const parts = (body.match(new RegExp(`(?:${STRING}|[^&"])+`, "g")) ?? []).map((part) => part.trim());
  const tests = parts.filter(Boolean).map((part) => readTest(part, attributes));
  const isPlain = tests.every((test) => test.relation !== "cqp");
  return isPlain ? tests : [{ attribute: "word", relation: "cqp", value: body.trim() }];
}

function readWords(query, attributes) {
  const attribute = attributes.has(WORD_OR_LEMMA) ? WORD_OR_LEMMA : "word";
  return query.split(/\s+/).filter(Boolean).map((word) => {
    const pattern = literal(word).replaceAll("\\*", ".*").replaceAll("\\?", ".").replaceAll("\\|", "|");
    const { relation, value } = readTest(`word="${pattern}"`, attributes);
    return { tests: [{ attribute, relation, value }], repeat: "" };
  });
}

// "rest" is what follows the tokens. Null if the query is more than a row of tokens and such steps.
export function readQuery(query, attributes) {
  if (!/["[]|<\w.*>|->/.test(query)) return { tokens: readWords(query, attributes), strategy: "", rest: "" };
  const [strategy] = /^(\s*\(\?\w+\))?/.exec(query);
  const tokens = [];
  let rest = query.slice(strategy.length);
  for (let found; (found = TOKEN.exec(rest)); rest = rest.slice(found[0].length)) {
    tokens.push({ tests: readToken(found[1] ?? `word=${found[2]}`, attributes), repeat: found[3] ?? "" });
  }
  const isSteps = /^\s*(;?\s*$|::|!?\s*[a-z]+(\s|$))/.test(rest);
  return tokens.length && isSteps ? { tokens, strategy: strategy.trim(), rest: rest.trim() } : null;
}
