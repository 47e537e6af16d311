<script lang="ts">
  import { follow, overlay } from '../ui/bridge.svelte';
  import HelpDialog from './HelpDialog.svelte';
  import SetupDialog from './SetupDialog.svelte';

  const { workspaces }: { workspaces: string[] } = $props();
  const followed = follow('boards.state');
  const onclose = (): null => (overlay.dialog = null);
</script>

{#if followed.current && (overlay.dialog === 'setup' || followed.current.job)}
  <SetupDialog setup={followed.current} {onclose} />
{:else if followed.current}
  <HelpDialog boards={followed.current} {workspaces} {onclose} />
{/if}
