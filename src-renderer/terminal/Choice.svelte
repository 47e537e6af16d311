<!-- One of a few values, under its name or with its name for a screen reader only. -->
<script lang="ts" generics="Value extends string | number">
  import { explainBlocked } from '../ui/explain-blocked';

  interface Props {
    label: string;
    labelHidden?: boolean;
    options: readonly (readonly [Value, string])[];
    value: Value;
    /** Why it cannot be used now. */
    blocked?: string | null;
    onpick: (value: Value) => unknown;
  }
  const { label, labelHidden = false, options, value, blocked = null, onpick }: Props = $props();
  // So that it counts as changed only when it has.
  const reason = $derived(blocked);

  function pick(select: HTMLSelectElement): void {
    if (reason === null) onpick(options[select.selectedIndex][0]);
    else select.value = String(value);
  }
</script>

<label class="field">
  {labelHidden ? '' : label}
  <select
    aria-label={label}
    {value}
    onchange={({ currentTarget }) => pick(currentTarget)}
    {@attach explainBlocked(reason)}
  >
    {#each options as [option, text] (option)}<option value={option}>{text}</option>{/each}
  </select>
</label>

<style>
  select {
    min-width: 0;
  }
</style>
