export const story = 'We have sold tea since the morning.';
