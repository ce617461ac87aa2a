export * from '@shared/print-estimate';
