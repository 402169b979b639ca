import { css, html, LitElement } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { until } from 'lit/directives/until.js';
import { loadItems, price, route } from './shop.js';

customElements.define('shop-row', class extends LitElement {
  static properties = { item: { attribute: false }, sold: { type: Boolean } };
  static styles = css`:host { display: block } :host([sold]) { display: none }`;
  render() {
    return html`<a href="/lit/item/${this.item.id}" @click=${event => event.preventDefault()}><slot></slot></a> ${price(this.item)}`;
  }
});
customElements.define('shop-app', class extends LitElement {
  render() {
    const [page, id] = route();
    const show = items => page === 'item' ? html`<h1>${items[id - 1].name}</h1>`
      : repeat(items, item => item.id, item => html`<shop-row .item=${item} ?sold=${item.sold}>${item.name}</shop-row>`);
    return html`<p><a href="/lit/about">About</a></p>
      ${page === 'about' ? html`<slot name="story"></slot>` : until(loadItems().then(show), 'Wait')}`;
  }
});
document.title = 'Lit shop';
document.getElementById('app').innerHTML = '<shop-app><p slot="story">Tea in the shade.</p></shop-app>';
