import type { JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";

/** Typing is taken as finished after this long. */
const TYPING_PAUSE = 400;

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

export function Problem({ text }: { readonly text: string | undefined }): JSX.Element | null {
  return text === undefined ? null : (
    <p class="problem" role="alert">
      {text}
    </p>
  );
}

interface FieldProps<Value = string> {
  readonly label: string;
  /** The option's name on the command line, which messages use. */
  readonly flag?: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

function Label({ id, label, flag }: { id: string; label: string; flag?: string }): JSX.Element {
  return (
    <label for={id}>
      {label} {flag && <code>{flag}</code>}
    </label>
  );
}

interface TextProps extends FieldProps {
  readonly kind?: "number" | "line" | "lines";
  readonly placeholder?: string;
  /** Whether a pause in typing hands the text over, as leaving the field and Enter do. */
  readonly live?: boolean;
}

export function TextField(props: TextProps): JSX.Element {
  const { value, kind = "number", placeholder, live = true } = props;
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const latest = useRef(props);
  latest.current = props;
  const commit = (text: string): void => {
    setDraft(undefined);
    if (text !== latest.current.value) latest.current.onChange(text);
  };
  useEffect(() => {
    if (draft === undefined || !live) return undefined;
    const timer = setTimeout(commit, TYPING_PAUSE, draft);
    return () => {
      clearTimeout(timer);
    };
  }, [draft]);
  const textOf = (event: Event): string => (event.currentTarget as HTMLInputElement).value;
  const shared = {
    id,
    placeholder,
    value: draft ?? value,
    spellcheck: false,
    autocapitalize: "off" as const,
    onInput: (event: Event) => {
      setDraft(textOf(event));
    },
    onChange: (event: Event) => {
      commit(textOf(event));
    },
  };
  return (
    <div class={`field ${kind}`}>
      <Label id={id} label={props.label} flag={props.flag} />
      {kind === "lines" ? (
        <textarea {...shared} rows={2} />
      ) : (
        <input {...shared} type="text" inputMode={kind === "number" ? "numeric" : "text"} />
      )}
    </div>
  );
}

export function Choice<Value extends string>(
  props: FieldProps<Value> & { readonly choices: readonly Value[] },
): JSX.Element {
  const { label, flag, value, choices, onChange } = props;
  const id = useId();
  return (
    <div class="field">
      <Label {...{ id, label, flag }} />
      <select
        id={id}
        value={value}
        onChange={({ currentTarget }) => {
          onChange(choices[currentTarget.selectedIndex]);
        }}
      >
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice || "as the file says"}
          </option>
        ))}
      </select>
    </div>
  );
}
