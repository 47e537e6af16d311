<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    onclick: () => unknown;
    /** Why it cannot be used now. It stays focusable, so that the reason can be read by keyboard too. */
    blocked?: string | null;
    look?: 'plain' | 'primary' | 'link';
    children: Snippet;
  }
  const { onclick, blocked = null, look = 'plain', children }: Props = $props();
</script>

<button class={look} aria-disabled={blocked !== null} title={blocked} onclick={() => blocked ?? onclick()}>
  {@render children()}
</button>
