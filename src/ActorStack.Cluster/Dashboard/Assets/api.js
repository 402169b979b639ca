// Calls to the node's API. The token stays in this tab, and never appears in a URL that is sent anywhere.

export class NotSignedIn extends Error {}

export const useToken = token => sessionStorage.setItem('token', token.trim());

export async function request(route, method = 'GET', body = undefined) {
  const response = await fetch(`api/${route}`, {
    method,
    headers: { Authorization: `Bearer ${sessionStorage.getItem('token')}`, 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  if (response.status === 401) throw new NotSignedIn('That is not the token of this server.');
  if (!response.ok) throw new Error((await response.json()).detail ?? response.statusText);
  return response;
}

export const call = async (...args) => (await request(...args)).json();

export const objectUrl = async route => URL.createObjectURL(await (await request(route)).blob());
