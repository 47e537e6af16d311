<!-- One of a few values, under its name or with its name for a screen reader only. -->
<script lang="ts" generics="Value extends string | number">
  interface Props {
    label: string;
    labelHidden?: boolean;
    options: readonly (readonly [Value, string])[];
    value: Value;
    onpick: (value: Value) => unknown;
  }
  const { label, labelHidden = false, options, value, onpick }: Props = $props();
</script>

<label class="field">
  {labelHidden ? '' : label}
  <select aria-label={label} {value} onchange={({ currentTarget }) => onpick(options[currentTarget.selectedIndex][0])}>
    {#each options as [option, text] (option)}<option value={option}>{text}</option>{/each}
  </select>
</label>

<style>
  select {
    min-width: 0;
  }
</style>
