<script lang="ts">
  import type { ErrorReport } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import ErrorNotice from '../ui/ErrorNotice.svelte';

  const { error }: { error: ErrorReport } = $props();
</script>

<ErrorNotice {error}>
  {#if error.code === 'device-forbidden'}<button onclick={() => call('app.copy', error.hint)}>
      Copy this advice
    </button>{/if}
</ErrorNotice>
