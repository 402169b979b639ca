import { lazy, Suspense, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, Navigate, NavLink, Outlet, RouterProvider, useLoaderData, useParams } from 'react-router';
import { loadItems, price } from './shop.js';

const About = lazy(() => import('./about.js').then(({ story }) => ({ default: () => <p>{story}</p> })));

function Frame() {
  const [isLate, setLate] = useState(false);
  useEffect(() => void setTimeout(setLate, 300, true), []);
  return <><title>React shop</title><nav><NavLink to="/">Home</NavLink> <NavLink to="/about">About</NavLink></nav>
    <Suspense fallback="Wait"><Outlet /></Suspense>{isLate && <a href="/offers">Offers</a>}</>;
}

const List = () => <ul>{useLoaderData().map(item =>
  <li key={item.id} style={{ display: item.sold
    ? 'none'
    : undefined }}><Link to={`item/${item.id}`}>{item.name}</Link> {price(item)}</li>)}</ul>;
const Item = () => <h1>{useLoaderData()[useParams().id - 1].name}</h1>;

createRoot(document.getElementById('app')).render(<RouterProvider router={createBrowserRouter([{
  Component: Frame,
  children: [
    { index: true, loader: loadItems, Component: List },
    { path: 'item/:id', loader: loadItems, Component: Item },
    { path: 'about', Component: About },
    { path: '*', element: <Navigate to="/about" replace /> },
  ],
}], { basename: '/react' })} />);
