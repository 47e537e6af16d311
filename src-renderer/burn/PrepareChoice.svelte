<!-- A list to pick from, which shows what the main process has and nothing else. -->
<script lang="ts" generics="Value">
  import { explainBlocked } from '../ui/explain-blocked';

  interface Props {
    label: string;
    /** Without it, the label stands above the list. */
    hideLabel?: boolean;
    value: Value;
    choices: readonly (readonly [Value, string])[];
    /** Why it cannot be used now. */
    locked: string | null;
    onpick: (value: Value) => unknown;
  }
  const { label, hideLabel = false, value, choices, locked, onpick }: Props = $props();
  // So that it counts as changed only when it has.
  const reason = $derived(locked);
  const current = $derived(choices.findIndex(([candidate]) => candidate === value));
</script>

<label class="field">
  {hideLabel ? '' : label}
  <select
    aria-label={label}
    value={current}
    onchange={({ currentTarget: list }) =>
      reason ? (list.selectedIndex = current) : onpick(choices[list.selectedIndex][0])}
    {@attach explainBlocked(reason)}
  >
    {#each choices as [, name], index (index)}<option value={index}>{name}</option>{/each}
  </select>
</label>

<style>
  select {
    width: 100%;
    min-width: 0;
    padding-inline: 4px;
  }
</style>
