export const loadItems = () => fetch('/items.json').then(response => response.json());
export const price = item => item.price.toLocaleString('en-US', { style: 'currency', currency: 'USD' });
export const route = () => location.pathname.split('/').slice(2);
