import { contextBridge, webUtils } from 'electron';

// All else goes through the API, as it does in a browser.
contextBridge.exposeInMainWorld('clusterwise', {
  pathForFile: (file: File) => webUtils.getPathForFile(file),
});
