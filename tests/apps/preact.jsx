import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { loadItems, price, route } from './shop.js';

function Shop() {
  const [[items, setItems], [page, id]] = [useState([]), route()];
  useEffect(() => void loadItems().then(setItems), []);
  useEffect(() => void (document.title = `Preact shop (${items.length})`));
  return <main><a href="/preact/about">About</a>
    {page === 'about' ? <p dangerouslySetInnerHTML={{ __html: 'Tea &amp; <a href=/more>more</a>' }} />
      : page === 'item' ? <h1>{items[id - 1]?.name}</h1>
      : <table>{items.map(item =>
        <tr hidden={item.sold}><td><a href={`item/${item.id}`}>{item.name}</a></td><td>{price(item)}</td></tr>)}</table>}
  </main>;
}

render(<Shop />, document.getElementById('app'));
