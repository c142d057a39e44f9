// Calling the server's page routes. Files travel inside JSON, as Base64.

import { label } from "./language.js";

export const serverSettings = {};

export async function call(route, body) {
  const request = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  let response, reply;
  try {
    response = await fetch(`page/${route}`, request);
    reply = await response.json();
  } catch {
    throw new Error(label("noServer"));
  }
  if (!response.ok) throw new Error(reply.detail);
  return reply;
}

/** Return a browser's File as the server takes it. */
export function encoded(file) {
  if (file.size > serverSettings.max_file) {
    throw new Error(label("tooLarge", { name: file.name, size: serverSettings.max_file / 1e6 }));
  }
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: reader.result.split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(label("unreadable", { name: file.name })));
    reader.readAsDataURL(file);
  });
}

export function decoded(content) {
  const binary = atob(content);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index += 1) bytes[index] = binary.charCodeAt(index);
  return new Blob([bytes], { type: "application/octet-stream" });
}
