import { didYouMean, excerpt } from "../../src/case/diagnostics.js";
import { TOPIC_DEFAULTS, type TopicTemplates } from "./options.js";

const PLACEHOLDER = /\{([^{}]*)\}/g;
const OF_A_TAG = ["tag", "label", "variable"];
const MOST_LEVELS = 20;
const LONGEST_TEMPLATE = 200;
const FIXED = ["status", "online", "errors", "advance", "advanced"] as const;
type CommandTopic = "set" | "release";
type TagTopic = CommandTopic | "tags";

/** A name as one level of a topic. Wildcards, separators and control characters are percent-encoded. */
function topicLevel(name: string): string {
  return name.replace(/[%+#/\p{Cc}]/gu, encodeURIComponent);
}

function nameOf(level: string): string {
  try {
    return decodeURIComponent(level);
  } catch {
    return level;
  }
}

/** `LABEL.VARIABLE` in its two parts. A label may itself hold dots. */
export function splitTag(name: string): { label: string; variable: string } {
  const dot = name.lastIndexOf(".");
  return { label: name.slice(0, Math.max(0, dot)), variable: name.slice(dot + 1) };
}

export function matches(filter: string, topic: string): boolean {
  const [wanted, found] = [filter.split("/"), topic.split("/")];
  const fits = wanted.at(-1) === "#" ? found.length >= wanted.length - 1 : found.length === wanted.length;
  return fits && wanted.every((level, index) => level === "+" || level === "#" || level === found[index]);
}

/** Puts names in place of those placeholders that have one. */
export function fill(template: string, names: Partial<Record<string, string>>): string {
  return template.replace(PLACEHOLDER, (whole, key: string) => {
    const name = names[key];
    return name === undefined ? whole : topicLevel(name);
  });
}

function expanded(given: Partial<TopicTemplates> = {}): TopicTemplates {
  const { root, tags, set, release } = { ...TOPIC_DEFAULTS, ...given };
  const under = (template: string): string => template.replaceAll("{root}", () => root);
  return { root, tags: under(tags), set: under(set), release: under(release) };
}

const filterOf = (template: string): string => template.replace(/[^/]*\{(tag|label|variable)\}[^/]*/g, "+");

/** Each placeholder becomes a group of its name. */
function patternOf(template: string): RegExp {
  const literal = template.replace(/[\\^$.*?()[\]|]/g, "\\$&");
  return RegExp(`^${literal.replace(PLACEHOLDER, "(?<$1>[^/]*)")}$`, "s");
}

function faultOf(key: keyof TopicTemplates, all: TopicTemplates): string | undefined {
  const template = all[key];
  const used = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name);
  const known = key === "root" ? ["session"] : ["root", "session", ...OF_A_TAG];
  const unknown = used.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    return `has no placeholder {${excerpt(unknown)}}${didYouMean(unknown, known) || `; it has ${known.join(", ")}`}`;
  }
  if (/^\$|[+#{}\p{Cc}]/u.test(template.replace(PLACEHOLDER, "x"))) {
    return "must not begin with $, or hold +, #, a lone brace or a control character";
  }
  if (template.length > LONGEST_TEMPLATE || template.split("/").length > MOST_LEVELS) {
    return `can have at most ${LONGEST_TEMPLATE} characters and ${MOST_LEVELS} levels`;
  }
  if (!used.includes("session")) return "needs {session}, to keep the sessions apart";
  if (key === "root") return undefined;
  const naming = used.filter((name) => OF_A_TAG.includes(name)).sort();
  if (!["tag", "label,variable"].includes(naming.join())) return "needs either {tag}, or {label} and {variable}, once";
  if (/\{(label|variable)\}[^/]*\{(label|variable)\}/.test(template)) return "needs a / between {label} and {variable}";
  const twin = (["tags", "set"] as const).find((other) => other !== key && filterOf(all[other]) === filterOf(template));
  return twin && `cannot be told from topics.${twin}`;
}

/** The first template that cannot serve, and why. */
export function templateFault(given: Partial<TopicTemplates>): [key: string, fault: string] | undefined {
  const all = expanded(given);
  // Those that were given come first, so that the blame falls on a line of the file.
  const keys = ["root", ...Object.keys(given), ...Object.keys(all)] as (keyof TopicTemplates)[];
  return keys.map((key) => [key, faultOf(key, all)]).find((pair): pair is [string, string] => pair[1] !== undefined);
}

/** A session's topics. */
export class Topics {
  readonly fixed: Record<(typeof FIXED)[number], string>;
  private readonly templates: Record<TagTopic, string>;
  private readonly patterns: Record<CommandTopic, RegExp>;

  constructor(given: Partial<TopicTemplates> | undefined, session: string) {
    const all = expanded(given);
    const own = (key: keyof TopicTemplates): string => fill(all[key], { session });
    this.templates = { tags: own("tags"), set: own("set"), release: own("release") };
    this.patterns = { set: patternOf(own("set")), release: patternOf(own("release")) };
    this.fixed = Object.fromEntries(FIXED.map((name) => [name, `${own("root")}/${name}`])) as Topics["fixed"];
  }

  ofTag(name: string): string {
    return fill(this.templates.tags, { tag: name, ...splitTag(name) });
  }

  filter(kind: TagTopic): string {
    return filterOf(this.templates[kind]);
  }

  /** The tag that a topic of this kind names, if it is one. */
  tagIn(kind: CommandTopic, topic: string): string | undefined {
    const found = this.patterns[kind].exec(topic)?.groups;
    return found && nameOf("tag" in found ? found.tag : `${found.label}.${found.variable}`);
  }
}
