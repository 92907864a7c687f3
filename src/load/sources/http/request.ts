import { type ClientRequest, request as httpRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { connect } from 'node:tls';
import { messageOf } from '../../../support/errors.js';
import { basicAuthorization, type HeaderFields } from './credentials.js';

export interface HttpRequest {
  method?: string;
  headers: HeaderFields;
  body?: string;
  signal: AbortSignal;
}

/**
 * Sends one request, through the proxy if there is one, and follows no redirect. `fetch` would not do: it takes no proxy,
 * and unpacks compressed data that was cut short as if it were whole.
 */
export async function sendRequest(url: URL, proxy: URL | undefined, request: HttpRequest): Promise<IncomingMessage> {
  const { method, body, signal } = request;
  const headers = { 'user-agent': 'specdelta', ...request.headers };
  const path = url.pathname + url.search;
  let outgoing: ClientRequest;
  if (!proxy) outgoing = openRequest(url, { method, path, headers, signal });
  else if (url.protocol === 'https:') {
    const socket = await tunnelTo(url, proxy, signal);
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const createConnection = (): Socket => connect({ socket, host, servername: isIP(host) ? undefined : host });
    outgoing = openRequest(url, { method, path, headers: { host: url.host, ...headers }, signal, createConnection });
  } else {
    // Many proxies allow a tunnel to port 443 only, so plain HTTP is forwarded.
    const forwarded = { ...proxyHeaders(proxy, url.host), ...headers };
    outgoing = openRequest(proxy, { method, path: url.origin + path, headers: forwarded, signal, agent: false });
  }
  return new Promise((done, fail) =>
    outgoing
      .on('response', done)
      .on('error', fail)
      .end(body && Buffer.from(body)),
  );
}

/** What went wrong with a request. Node gives one error for each address of a host that it tried. */
export function networkFault(error: unknown): string {
  const fault = error instanceof AggregateError ? error.errors[0] : error;
  return messageOf(fault) === 'aborted' ? 'the answer was cut short' : messageOf(fault);
}

function openRequest({ protocol, origin }: URL, options: RequestOptions): ClientRequest {
  return (protocol === 'https:' ? httpsRequest : httpRequest)(origin, options);
}

function tunnelTo(url: URL, proxy: URL, signal: AbortSignal): Promise<Socket> {
  const path = `${url.hostname}:${url.port || 443}`;
  // Otherwise Node would take the name for an https proxy's certificate from the Host header.
  const servername = isIP(proxy.hostname.replace(/^\[|\]$/g, '')) ? '' : proxy.hostname;
  const options = { method: 'CONNECT', path, headers: proxyHeaders(proxy, path), signal, agent: false, servername };
  return new Promise((done, fail) => {
    const onAnswer = ({ statusCode }: IncomingMessage, socket: Socket): void => {
      if (statusCode === 200) done(socket);
      else {
        socket.destroy();
        fail(new Error(`the proxy answered ${statusCode}`));
      }
    };
    openRequest(proxy, options).on('connect', onAnswer).on('error', fail).end();
  });
}

function proxyHeaders(proxy: URL, host: string): HeaderFields {
  const authorization = basicAuthorization(proxy);
  return { host, ...(authorization && { 'proxy-authorization': authorization }) };
}
