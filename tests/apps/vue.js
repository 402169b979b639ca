import { createApp, onMounted, ref } from 'vue';
import { createRouter, createWebHistory } from 'vue-router';
import { loadItems, price } from './shop.js';

function setup() {
  const items = ref([]);
  onMounted(async () => (items.value = await loadItems()));
  return { items, price };
}

const routes = [
  { path: '/', component: { setup, template: `<transition-group tag="ol"><li v-for="item in items" :key="item.id" v-show="!item.sold">
    <router-link :to="'/item/' + item.id">{{ item.name }}</router-link> &mdash; {{ price(item) }}</li></transition-group>` } },
  { path: '/item/:id', component: { setup, template: '<h1 v-if="items.length">{{ items[$route.params.id - 1].name }}</h1>' } },
  { path: '/about', component: () => import('./about.js').then(({ story }) => ({ template: `<p>${story}</p>` })) },
];
const router = createRouter({ history: createWebHistory('/vue/'), routes });
router.afterEach(to => (document.title = `Vue shop ${to.path}`));
createApp({ template: '<nav><router-link to="/about">About</router-link></nav><router-view />' }).use(router).mount('#app');
