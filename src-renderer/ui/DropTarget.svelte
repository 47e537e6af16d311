<script lang="ts">
  const { label, ondrop }: { label: string; ondrop: (file: File) => unknown } = $props();
  let hovering = $state(false);

  function over(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    hovering = true;
  }

  function drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    hovering = false;
    if (!file) return;
    event.preventDefault();
    ondrop(file);
  }
</script>

<svelte:window ondragover={over} ondrop={drop} ondragleave={(event) => (hovering &&= event.relatedTarget !== null)} />

{#if hovering}<div>{label}</div>{/if}

<style>
  div {
    position: fixed;
    inset: 10px;
    z-index: 1;
    display: grid;
    place-items: center;
    font-size: 20px;
    background: var(--accent-soft);
    border: 2px dashed var(--accent);
    border-radius: 12px;
    opacity: 0.94;
    pointer-events: none;
  }
</style>
