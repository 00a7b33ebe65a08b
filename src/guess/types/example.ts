/** A cell that stands for its kind in a message. */
export interface Example {
  text: string;
  line: number;
}
