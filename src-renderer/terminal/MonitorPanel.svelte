<script lang="ts">
  import type { TerminalState } from '../../src-main/app/contract';

  const { terminal, seen }: { terminal: TerminalState; seen: boolean } = $props();
</script>

{#if seen}<p class="muted">{terminal.session.received} received, {terminal.session.sent} sent</p>{/if}
