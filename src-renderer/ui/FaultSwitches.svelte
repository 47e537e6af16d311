<script lang="ts" generics="Name extends string">
  interface Props {
    faults: { name: Name; label: string; on: boolean }[];
    onswitch: (change: { name: Name; on: boolean }) => unknown;
  }
  const { faults, onswitch }: Props = $props();
  const count = $derived(faults.filter(({ on }) => on).length);
</script>

<details>
  <summary class="muted">Faults to try{count ? ` (${count} on)` : ''}</summary>
  {#each faults as { name, label, on } (name)}
    <label class="choice">
      <input
        type="checkbox"
        checked={on}
        onchange={({ currentTarget }) => onswitch({ name, on: currentTarget.checked })}
      />
      {label}
    </label>
  {/each}
</details>
