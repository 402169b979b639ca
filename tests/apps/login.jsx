import { useState } from 'react';
import { createRoot } from 'react-dom/client';

function Login() {
  const [[name, setName], [password, setPassword]] = [useState(''), useState('')];
  const [[composed, setComposed], [answer, setAnswer]] = [useState(''), useState('')];
  async function submit(event) {
    event.preventDefault();
    const body = JSON.stringify({ name, password, composed });
    setAnswer(await (await fetch('/session', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body })).text());
  }

  return answer ? <h1>{answer}</h1> : <form onSubmit={submit}>
    <input name="name" value={name} onChange={event => setName(event.target.value)} onCompositionEnd={event => setComposed(event.data)} />
    <input name="password" type="password" value={password} onChange={event => setPassword(event.target.value)} />
    <button disabled={!name || !password}>Sign in</button>
  </form>;
}

createRoot(document.getElementById('app')).render(<Login />);
