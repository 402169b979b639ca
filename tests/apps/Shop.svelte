<script>
  import { fade } from 'svelte/transition';
  import { loadItems, price, route } from './shop.js';

  const [page, id] = route();
  let filter = $state('Tea'), width = $state(0);
</script>

<svelte:head><title>Svelte shop</title></svelte:head>
<nav bind:clientWidth={width}><a href="/svelte/about">About</a> {width > 600 ? 'wide' : 'narrow'}</nav>
<input bind:value={filter}>
{#await loadItems()}Wait{:then items}
  {#if page === 'about'}<p>{@html 'Tea <a href="/more">and more</a>'}</p>
  {:else if page === 'item'}<h1 transition:fade|global>{items[id - 1].name}</h1>
  {:else}{#each items.filter(item => item.name.includes(filter)) as item (item.id)}
    <p class:sold={item.sold}><a href="item/{item.id}">{item.name}</a> {price(item)}</p>
  {/each}{/if}
{/await}

<style>.sold { display: none }</style>
