// Asking the server.

/** The answer of a route. It rejects with a sentence for the user. */
export async function ask(route, question = {}, signal = undefined) {
  let response, answer;
  try {
    const headers = { "Content-Type": "application/json" };
    response = await fetch(route, { method: "POST", headers, body: JSON.stringify(question), signal });
    answer = await response.json();
  } catch {
    throw new Error(
      response?.ok === false
        ? "the server failed; the terminal that runs it says more"
        : "the server does not answer; start “brandt edit” again. Your tables are kept in this browser",
    );
  }
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** Runs one job at a time. Cancelling hangs up, which stops the server's work too. */
export class Channel {
  #controller = new AbortController();

  cancel() {
    this.#controller.abort();
  }

  /** `job` is given its own `ask`. Once it is cancelled or superseded, it gets no answer and no error. */
  async run(job, failed) {
    this.cancel();
    this.#controller = new AbortController();
    const { signal } = this.#controller;
    try {
      await job(async (route, question) => {
        const answer = await ask(route, question, signal);
        signal.throwIfAborted();
        return answer;
      });
    } catch (error) {
      if (!signal.aborted) failed(error.message);
    }
  }
}
