import { SaxesParser } from 'saxes';
import { fileTooLarge } from '../../../common/files';
import type { InputError } from '../../../common/user-error';
import { fileSource, type ByteSource } from '../byte-source';
import { damaged, MAX_HELD_BYTES, quoted } from '../sequence';
import { textPieces } from '../text-pieces';

const MAX_DEPTH = 100;
const MAX_KEPT_ELEMENTS = 500_000;

export class XmlElement {
  text = '';
  readonly children: XmlElement[] = [];

  constructor(
    readonly file: string,
    readonly name: string,
    readonly attributes: Partial<Record<string, string>>,
    private readonly line: number,
    private readonly column: number,
  ) {}

  child(name: string): XmlElement | undefined {
    const [first, second] = this.children.filter((child) => child.name === name) as (XmlElement | undefined)[];
    if (second) throw second.fault('is there twice');
    return first;
  }

  required(name: string): XmlElement {
    const child = this.child(name);
    if (!child) throw this.fault(`has no <${name}>`);
    return child;
  }

  /** Its text, or `text` from elsewhere in it, as a number. */
  whole(min: number, max: number, text = this.text): number {
    const value = /^\+?\d+(\.0{1,2})?$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw this.fault(`has ${quoted(text.trim())} where a whole number from ${min} to ${max} belongs`);
  }

  fault(what: string): InputError {
    const { file, name, line, column } = this;
    return damaged(file, `line ${line}, column ${column}`, `<${name}> ${what}`, { line });
  }
}

/**
 * Keeps the root, and those of its children that `wanted` names with their own children. Plug-ins nest lists of
 * channels of their own, which are not the sequence's. saxes neither fetches nor expands the entities of a DTD.
 */
export async function readXml(source: ByteSource, wanted: string[]): Promise<XmlElement> {
  if (source.size > MAX_HELD_BYTES) throw fileTooLarge(source.name, MAX_HELD_BYTES);
  const parser = new SaxesParser();
  const document = new XmlElement(source.name, '', {}, 1, 1);
  const open: (XmlElement | null)[] = [document];
  let kept = 0;
  let ended = false;
  const fail = (what: string): never => {
    const { line, column } = parser;
    throw damaged(source.name, `line ${line}, column ${column}`, what, { line });
  };
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (element) element.text += text;
  };
  parser.on('error', ({ message }) => {
    // Blank lines above the declaration, and an end-of-file mark or padding below the root, change nothing.
    if (/declaration must be at the start/.test(message)) return;
    if (open.length === 1 && kept && /outside of root|disallowed character/.test(message)) return;
    const reason = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 100);
    fail(ended ? `the file is cut off (${reason})` : `the XML is damaged (${reason})`);
  });
  parser.on('opentag', (tag) => {
    if (open.length > MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep`);
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    const parent = open.at(-1);
    if (!parent || open.length > 3 || (open.length === 2 && !wanted.includes(name))) return void open.push(null);
    if (++kept > MAX_KEPT_ELEMENTS) fail(`there are more than ${MAX_KEPT_ELEMENTS} channels`);
    const element = new XmlElement(source.name, name, tag.attributes, parser.line, parser.column);
    parent.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  for await (const piece of textPieces(source)) parser.write(piece);
  ended = true;
  parser.close();
  return document.children[0];
}

export async function readXmlFile(path: string, wanted: string[]): Promise<XmlElement> {
  const source = await fileSource(path);
  return readXml(source, wanted).finally(() => source.close());
}
